-- dkjson from the corpus (on LUA_PATH) encodes and decodes records.
local json = require("dkjson")

local orders = {}
for id = 1, 500 do
  local items = {}
  for i = 1, id % 5 + 1 do
    items[i] = {sku = "SKU-" .. id * i, quantity = i, price = id % 40 + 0.25, gift = i % 2 == 0}
  end
  orders[id] = {
    id = id,
    customer = {name = 'Customer "' .. id .. '"', address = id .. " Long Road\nSpringfield", tags = {"new", "web"}},
    items = items,
  }
end

local function run()
  local length, quantity = 0, 0
  for pass = 1, 8 do
    local text = json.encode(orders, {indent = pass % 2 == 0})
    length = length + #text
    for _, order in ipairs(json.decode(text)) do quantity = quantity + order.items[#order.items].quantity end
  end
  return ("%d %d"):format(length, quantity)
end

if ... then return run end
print(run())
