/** The path and query of a request target, which a proxy may send as a whole URL (RFC 9112, section 3.2). */
export function originForm(target: string): string {
  const fragment = target.indexOf("#");
  const url = fragment === -1 ? target : target.slice(0, fragment);
  return url[0] === "/" ? url : url.replace(/^https?:\/\/[^/?]*\/?/i, "/");
}

/** The rest of a path that starts with `basePath`, else `undefined`. */
export function belowBase(path: string, basePath: string): string | undefined {
  if (basePath === "") return path[0] === "/" ? path : undefined;
  if (path === basePath) return "/";
  return path.startsWith(basePath) && path[basePath.length] === "/" ? path.slice(basePath.length) : undefined;
}
