-- Arguments: the method, the Accept header and the body.
function init(args)
  wrk.method = args[1]
  wrk.headers["Accept"] = args[2]
  if args[3] ~= "" then
    wrk.body = args[3]
    wrk.headers["Content-Type"] = "application/json"
  end
end

function done(summary, latency)
  local errors = summary.errors
  local failures = errors.connect + errors.read + errors.write + errors.status
  local rate = summary.requests / summary.duration * 1e6
  io.write(string.format('{"rate":%f,"p99":%f,"failures":%d}\n', rate, latency:percentile(99) / 1000, failures))
end
