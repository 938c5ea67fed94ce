// bun contract-server.js PART FOLDER: serves one part of the contract suite from its generated server.
import { toFetch } from "../../dist/runtime/server/hosts/fetch.js";
import { optionsOf } from "../../test/contract/build.js";

const [part, folder] = process.argv.slice(2);
const { createApi } = await import(`${folder}/index.ts`);
const fetch = toFetch(createApi(optionsOf(await import(`../../test/contract/cases/${part}.js`))));
console.log(JSON.stringify({ port: Bun.serve({ hostname: "127.0.0.1", port: 0, fetch }).port }));
