/** Whether a reply suggests that the site has a Content Security Policy, which may bar inline code. */
export function hasPolicy(reply: Response): boolean {
  return reply.headers.has("content-security-policy") ||
    !!document.querySelector("[http-equiv=content-security-policy]");
}
