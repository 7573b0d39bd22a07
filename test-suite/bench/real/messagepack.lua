-- MessagePack packs and unpacks a few megabytes.
local job, codec = require("job"), require("MessagePack")
local bytes, items = 0, 0
for _ = 1, 150 do
  local packed = codec.pack(job.orders(500))
  for _, order in ipairs(codec.unpack(packed)) do items = items + #order.items end
  bytes = bytes + #packed
end
print(bytes, items)
