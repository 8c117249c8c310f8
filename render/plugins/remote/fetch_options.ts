/** How to fetch a URL. Times are in seconds. */
export interface FetchOptions {
  /** Sent with the request, and never stored or printed. */
  headers?: Record<string, string>;
  /** How to read the body. Default: `json`. */
  type?: "json" | "text";
  /** How long a stored copy is used without asking again. Default: 3600. */
  maxAge?: number;
  /** How long one attempt may take, body included. Default: 10. */
  timeout?: number;
  /** How many more attempts follow a failure that may pass. Default: 2. */
  retries?: number;
}
