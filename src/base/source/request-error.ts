/** What the user asked for cannot be done. The message says why. */
export class RequestError extends Error {
  override name = 'RequestError';
}
