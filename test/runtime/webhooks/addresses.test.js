// Nothing here connects to anything but this file's own loopback server: `fetch` and the resolver are stubs.
import dns from "node:dns";
import { jest } from "@jest/globals";
import { publicLookup } from "../../../runtime/webhooks/send/node-transport.js";
import { stubFetch } from "../../support/client.js";
import { listen } from "../../support/server.js";
import { generateSender, requiring, webhook } from "./shop.js";

let createWebhooks;
beforeAll(async () => ({ createWebhooks } = await generateSender({ webhooks: webhook("sold", requiring({})) })));
afterEach(() => jest.restoreAllMocks());

async function outcomeOf(url, options) {
  const fetch = stubFetch();
  const sending = createWebhooks({ fetch, ...options }).sold(url, { body: {} });
  return [
    await sending.then(
      ({ status }) => status,
      ({ name }) => name,
    ),
    fetch.requests.length,
  ];
}

function resolveTo(...answers) {
  return jest.spyOn(dns, "lookup").mockImplementation((_name, { all }, done) => {
    const found = answers.map((address) => ({ address, family: address.includes(":") ? 6 : 4 }));
    process.nextTick(() => (all ? done(null, found) : done(null, found[0].address, found[0].family)));
  });
}

const PRIVATE =
  `localhost LOCALHOST. app.localhost 127.0.0.1 127.1 2130706433 0x7f.1 0177.0.0.1 ①②⑦.0.0.1 127.0.0.1. 0 10.1.2.3
  100.64.0.1 169.254.1.1 172.16.0.1 172.31.255.255 192.168.1.1 192.0.0.8 198.19.0.1 224.0.0.1 255.255.255.255 [::] [::1]
  [::127.0.0.1] [::ffff:127.0.0.1] [0:0:0:0:0:ffff:a00:1] [::ffff:0:10.0.0.1] [64:ff9b::10.0.0.1] [64:ff9b:1::1]
  [2002:c0a8:101::] [2001::1] [fc00::1] [fd12::1] [fe80::1] [fec0::1] [ff02::1]`.split(/\s+/);
const PUBLIC =
  `hooks.test localhost.hooks.test notlocalhost 9.255.255.255 11.0.0.0 100.128.0.0 172.15.255.255 172.32.0.0
  223.255.255.255 [2a00::1] [::ffff:11.0.0.1] [64:ff9b::11.0.0.1] [2002:b00:1::]`.split(/\s+/);

test.each(PRIVATE)("%s is refused, unless private addresses are allowed", async (host) => {
  expect(await outcomeOf(`http://${host}:8080/in`)).toEqual(["RefusedUrlError", 0]);
  expect(await outcomeOf(`http://${host}:8080/in`, { allowPrivateAddresses: true })).toEqual([204, 1]);
});

test.each(PUBLIC)("%s is public", async (host) => {
  expect(await outcomeOf(`https://${host}/in`)).toEqual([204, 1]);
});

test.each(["ftp://hooks.test/", "file:///tmp/x", "data:,x", "/in", "", undefined, "https://a:b@hooks.test/"])(
  "%j is never sent to",
  async (url) => {
    expect(await outcomeOf(url, { allowPrivateAddresses: true })).toEqual(["RefusedUrlError", 0]);
  },
);

test("a URL that middleware puts in is checked too", async () => {
  const middleware = [(request, next) => next(new Request("http://10.0.0.1/", { method: request.method }))];
  expect(await outcomeOf("https://hooks.test/", { middleware })).toEqual(["RefusedUrlError", 0]);
});

describe("the lookup of a socket", () => {
  const lookUp = (options) =>
    new Promise((resolve) => publicLookup("hooks.test", options, (...given) => resolve(given)));

  test("hands on public addresses, in the form that was asked for", async () => {
    resolveTo("11.0.0.1", "2a00::1");
    expect(await lookUp({})).toEqual([null, "11.0.0.1", 4]);
    const [error, all] = await lookUp({ all: true });
    expect([error, all.map(({ address }) => address)]).toEqual([null, ["11.0.0.1", "2a00::1"]]);
  });

  test.each(["10.0.0.1", "::1", "::ffff:192.168.0.1", "::FFFF:7F00:1", "fe80::1%eth0", "fd00::1"])(
    "fails where %s is among them",
    async (address) => {
      resolveTo(address);
      expect((await lookUp({}))[0].name).toBe("RefusedUrlError");
      resolveTo("11.0.0.1", address);
      expect((await lookUp({ all: true }))[0].name).toBe("RefusedUrlError");
    },
  );

  test("hands on a resolver's failure", async () => {
    const failure = new Error("no such name");
    jest.spyOn(dns, "lookup").mockImplementation((_name, _options, done) => done(failure));
    expect((await lookUp({ all: true }))[0]).toBe(failure);
  });
});

test("a name that resolves to loopback gets no connection and no retry, even after one that was allowed", async () => {
  let requests = 0;
  const { port } = new URL(await listen((_, response) => response.end(`${++requests}`)));
  const lookup = resolveTo("127.0.0.1");
  const send = (options) => createWebhooks(options).sold(`http://hooks.test:${port}/`, { body: {} });
  expect((await send({ allowPrivateAddresses: true })).status).toBe(200);
  await expect(send()).rejects.toThrow("hooks.test does not resolve to public addresses alone");
  expect([requests, lookup.mock.calls.length]).toEqual([1, 2]);
});

test("a program that supplies fetch does its own resolving", async () => {
  const lookup = resolveTo("127.0.0.1");
  expect(await outcomeOf("http://hooks.test/")).toEqual([204, 1]);
  expect(lookup).not.toHaveBeenCalled();
});
