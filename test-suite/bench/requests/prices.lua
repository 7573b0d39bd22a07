-- Prices a basket by a list of rules, and prints the receipt.
local Basket = {}
Basket.__index = Basket

function Basket.new() return setmetatable({lines = {}, bySku = {}}, Basket) end

function Basket:add(sku, category, count, price)
  local line = self.bySku[sku]
  if line then
    line.count = line.count + count
  else
    line = {sku = sku, category = category, count = count, price = price, discount = 0}
    self.bySku[sku] = line
    table.insert(self.lines, line)
  end
end

function Basket:total(category)
  local total = 0
  for _, line in ipairs(self.lines) do
    if not category or line.category == category then total = total + line.count * line.price - line.discount end
  end
  return total
end

local rules = {
  function(_, line) return line.count >= 3 and math.floor(line.count / 3) * line.price or 0 end,
  function(basket, line) return basket:total(line.category) > 9000 and math.floor(line.price / 10) or 0 end,
  function(_, line) return line.sku:match("^%a+%-%d*7$") and 25 or 0 end,
}

local categories, seed = {"tea", "fruit", "bread", "tools", "books"}, 7
local function random(n)
  seed = seed * 16807 % 2147483647
  return seed % n + 1
end

local basket = Basket.new()
for _ = 1, 300 do
  local category = categories[random(#categories)]
  basket:add(category .. "-" .. random(40), category, random(3), 50 + random(900))
end
for _, line in ipairs(basket.lines) do
  for _, rule in ipairs(rules) do line.discount = math.max(line.discount, rule(basket, line)) end
end
table.sort(basket.lines, function(a, b) return a.sku < b.sku end)
local receipt = {}
for i, line in ipairs(basket.lines) do
  receipt[i] = line.sku:upper() .. " x" .. line.count .. " " .. line.count * line.price - line.discount
end
return #table.concat(receipt, "\n") + basket:total()
