// A second build of the package, for hosts that cannot require an ES module.
import { transform } from "esbuild";
import { BANNER, type Files } from "../code.js";
import { COMMONJS_FOLDER } from "./manifest.js";

/** The folder's own package.json makes its files CommonJS, so their imports and declarations stay as they are. */
export async function commonJsBuild(code: Files): Promise<Files> {
  const converted = [...code].map(async ([path, text]): Promise<[string, string]> => {
    const options = { format: "cjs", platform: "node", charset: "utf8", banner: BANNER } as const;
    return [`${COMMONJS_FOLDER}/${path}`, path.endsWith(".js") ? (await transform(text, options)).code : text];
  });
  return new Map([
    [`${COMMONJS_FOLDER}/package.json`, '{ "type": "commonjs", "sideEffects": false }\n'],
    ...(await Promise.all(converted)),
  ]);
}
