import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Data } from "../base/data.ts";
import { type Findings, findNearest, isFile, readConfigJson } from "./config_json.ts";
import { shadowedPackages } from "./shadowed_packages.ts";
import { ownOptions } from "./tsconfig.ts";

const NAMES = ["deno.json", "deno.jsonc"];

/** By specifier, the absolute URL that it stands for. */
export type Imports = Record<string, string>;

/** What a deno.json says about imports, over what the root of its workspace says. */
export interface DenoConfig {
  /** The absolute path of the workspace's deno.json, or of the only one. */
  file?: string;
  imports: Imports;
  /** By the URL of a folder, imports for the modules in it. */
  scopes: Record<string, Imports>;
  compilerOptions: Data;
  unstable: string[];
}

/** Reads the deno.json that is nearest to a folder. */
export function readDenoConfig(folder: string, findings: Findings): DenoConfig {
  const all: DenoConfig = { imports: {}, scopes: {}, compilerOptions: {}, unstable: [] };
  const nearest = findNearest(folder, NAMES);
  if (!nearest) return all;
  const own = readConfigJson(nearest, findings);
  for (const [file, config] of [...workspaceOf(nearest, findings), [nearest, own] as const]) {
    const { imports, scopes } = importMapOf(config, { file, findings });
    all.file ??= file;
    Object.assign(all.imports, imports);
    Object.assign(all.scopes, scopes);
    Object.assign(all.compilerOptions, ownOptions(config, { file, top: dirname(file) }));
    all.unstable.push(...[config.unstable ?? []].flat());
  }
  Object.assign(all.imports, shadowedPackages(all.imports, dirname(all.file!)));
  return all;
}

function workspaceOf(member: string, findings: Findings): [string, Data][] {
  const file = findNearest(dirname(dirname(member)), NAMES);
  if (!file || file === member) return [];
  const config = readConfigJson(file, findings);
  const members = [config.workspace?.members ?? config.workspace ?? []].flat().map(String);
  const isMember = members.some((it) =>
    resolve(dirname(file), it.replace(/\*+\/?$/, "")) ===
      (it.includes("*") ? dirname(dirname(member)) : dirname(member))
  );
  return isMember ? [[file, config]] : [];
}

function importMapOf(
  config: Data,
  { file, findings }: { file: string; findings: Findings },
): Pick<DenoConfig, "imports" | "scopes"> {
  const apart = typeof config.importMap === "string" && resolve(dirname(file), config.importMap);
  const isApart = apart && !config.imports && isFile(apart);
  const { imports, scopes } = isApart ? readConfigJson(apart, findings) : config;
  const base = pathToFileURL(isApart ? apart : file);
  const settle = (text: string): string =>
    /^\.{0,2}\//.test(text) ? new URL(text, base).href : text;
  const settleAll = (given: Data | undefined): Imports =>
    Object.fromEntries(
      Object.entries(given ?? {}).filter(([, to]) => typeof to === "string")
        .flatMap(([key, to]) => [...pathsOfPackage(key, to), [settle(key), settle(to)]]),
    );
  return {
    imports: settleAll(imports),
    scopes: Object.fromEntries(
      Object.entries<Data>(scopes ?? {}).map(([key, it]) => [settle(key), settleAll(it)]),
    ),
  };
}

/** In deno.json, the name of a package stands for the paths inside it too. */
function pathsOfPackage(key: string, to: string): [string, string][] {
  const isPackage = /^(npm|jsr):/.test(to) && !key.endsWith("/") && !to.endsWith("/");
  return isPackage ? [[`${key}/`, `${to.replace(/:\/?/, ":/")}/`]] : [];
}
