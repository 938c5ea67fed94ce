using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  services = [(name = "api", worker = .api)],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "api")],
);

const api :Workerd.Worker = (
  modules = [(name = "worker", esModule = embed "worker.js")],
  bindings = [(name = "GREETING", text = "Hello")],
  compatibilityDate = "2025-10-01",
  compatibilityFlags = ["nodejs_compat"],
);
