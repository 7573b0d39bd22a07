local http, ltn12 = require "socket.http", require "ltn12"
local base = "http://127.0.0.1:" .. PORT
local body, status, headers = http.request(base .. "/moved")
show(body, status, headers["transfer-encoding"])
show((http.request(base .. "/echo", "a=1&b=2")))
local parts, large = {}, ("x"):rep(1e6)
show((http.request {url = base .. "/echo", method = "PUT", source = ltn12.source.string(large), sink = ltn12.sink.table(parts)}))
show(table.concat(parts) == "PUT " .. large)
http.TIMEOUT = 0.1
show(http.request(base .. "/silent"))
