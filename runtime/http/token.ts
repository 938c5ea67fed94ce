/** Whether HTTP allows the text as a method, a header's name or an unquoted parameter. */
export function isToken(text: string): boolean {
  return /^[\w!#$%&'*+.^`|~-]+$/.test(text);
}
