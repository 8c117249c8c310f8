import nodeCrypto from "node:crypto";
import process from "node:process";
import { promisify } from "node:util";
import type { Untyped } from "../base/untyped.ts";
import { type Around, callerOf, type Patches } from "./patches.ts";
import type { NondeterministicInput, RuntimeListener } from "./listener.ts";

const RANDOM = ["randomUUID", "randomBytes", "randomInt", "randomFill", "randomFillSync"];
const PROGRAMS = ["spawn", "exec", "execFile", "fork"].flatMap((it) => [it, `${it}Sync`]);
const TEMPORAL_NOW = [
  "instant",
  "plainDateISO",
  "plainDateTimeISO",
  "plainTimeISO",
  "zonedDateTimeISO",
];

/** Reports each use of the clock, random numbers, the network or a subprocess to `listener`. */
export function watchNondeterminism(patches: Patches, listener: RuntimeListener): void {
  // These are slow to load, and `--jobs` imports this file without tracing on its main thread.
  const childProcess = process.getBuiltinModule("node:child_process");
  const http = process.getBuiltinModule("node:http");
  const https = process.getBuiltinModule("node:https");
  const net = process.getBuiltinModule("node:net");

  const reporting = (input: NondeterministicInput): Around => (call, _, self) => {
    if (!listener.isListening()) return call();
    listener.usedInput(input, () => callerOf(self));
    return patches.bypass(call);
  };
  watchClock(patches, reporting("clock"));

  const random = reporting("random");
  patches.around(Math, ["random"], random);
  patches.around(crypto, ["randomUUID", "getRandomValues"], random);
  patches.around(nodeCrypto, RANDOM, random);

  const network = reporting("network");
  patches.around(globalThis, ["fetch", "WebSocket"], network);
  patches.around(Deno, ["connect", "connectTls", "resolveDns"], network);
  patches.around(net.Socket.prototype, ["connect"], network);
  for (const client of [http, https]) patches.around(client, ["request", "get"], network);

  for (const start of [childProcess.exec, childProcess.execFile]) {
    patches.around(start, [promisify.custom as Untyped], reporting("program"));
  }
  patches.around(childProcess, PROGRAMS, reporting("program"));
  patches.around(childProcess.ChildProcess.prototype, ["spawn"], reporting("program"));
  patches.around(Deno, ["Command"], reporting("program"));
}

function watchClock(patches: Patches, clock: Around): void {
  patches.around(Date, ["now"], clock);
  patches.around(
    globalThis,
    ["Date"],
    (call, args, self) => args.length > 0 ? call() : clock(call, args, self),
  );
  // Keep `value.constructor === Date` true now that `Date` is a proxy.
  patches.define(Date.prototype, "constructor", { value: Date, writable: true });
  patches.around((globalThis as Untyped).Temporal?.Now, TEMPORAL_NOW, clock);

  // `Intl.DateTimeFormat` reads the clock when it is given no date.
  const { prototype } = Intl.DateTimeFormat;
  const format = Object.getOwnPropertyDescriptor(prototype, "format")!.get!;
  patches.around(
    prototype,
    ["formatToParts"],
    (call, args, self) => args[0] === undefined ? clock(call, args, self) : call(),
  );
  patches.define(prototype, "format", {
    get() {
      const bound = format.call(this);
      return function show(date: unknown) {
        return date === undefined ? clock(bound, [], show) : bound(date);
      };
    },
  });
}

/** Reports each read of an environment variable to `listener`. */
export function watchVariables(patches: Patches, listener: RuntimeListener): void {
  const report = (kind: "variable" | "variables", name = ""): void => {
    if (listener.isListening()) patches.bypass(() => listener.read(kind, name));
  };
  patches.around(Deno.env, ["get", "has"], (call, [name]) => (report("variable", name), call()));
  patches.around(Deno.env, ["toObject"], (call) => {
    const all = call();
    report("variables");
    for (const name in all) report("variable", name);
    return all;
  });
  // Listing `process.env` must not count as reading every value, as it would through Deno, because
  // many packages list it to find a few names. The proxy's target is empty because JavaScript would
  // list the target too, to check the proxy's invariants.
  const { env } = process;
  const value = new Proxy({}, {
    ownKeys: () => (report("variables"), patches.bypass(() => Reflect.ownKeys(env))),
    getOwnPropertyDescriptor(_, name) {
      report("variables");
      return patches.bypass(() => Reflect.getOwnPropertyDescriptor(env, name));
    },
    get: (
      _,
      name,
    ) => (typeof name === "string" && report("variable", name), Reflect.get(env, name)),
    has: (_, name) => Reflect.has(env, name),
    set: (_, name, value) => Reflect.set(env, name, value),
    defineProperty: (_, name, property) => Reflect.defineProperty(env, name, property),
    deleteProperty: (_, name) => Reflect.deleteProperty(env, name),
  });
  patches.define(process, "env", { value, writable: true });
}
