-- dkjson encodes and decodes a few megabytes.
local job, json = require("job"), require("dkjson")
local bytes, items = 0, 0
for round = 1, 64 do
  local text = json.encode(job.orders(500), {indent = round % 2 == 0})
  for _, order in ipairs((json.decode(text))) do items = items + #order.items end
  bytes = bytes + #text
end
print(bytes, items)
