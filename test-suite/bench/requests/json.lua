-- Encodes and decodes an answer with dkjson, which each new state must require.
local json = require("dkjson")
local orders = {}
for id = 1, 150 do
  orders[id] = {id = id, paid = id % 3 == 0, note = 'order "' .. id .. '"', items = {}}
  for i = 1, id % 5 + 1 do orders[id].items[i] = {name = "item " .. i * id, count = i, price = id + 0.25} end
end
local text, items = json.encode(orders), 0
for _, order in ipairs((json.decode(text))) do items = items + #order.items end
return #text + items
