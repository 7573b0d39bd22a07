local list = {10, 20, 30}
local function probe(x)
  local item = list[x]
  return 1 / x, item, 1 / (x * 5), 1 / math.abs(x), 1 / math.floor(x), 1 / math.min(x, 0)
end
for _ = 1, 20 do probe(2) end
print(probe(-1 / math.huge))
for i = -2, 2 do io.write(1 / -i, " ", 1 / (i * -3), " ", 1 / (i % 2), "; ") end
print()
local function order(a, b) return a < b, a <= b, a > b, a >= b, a == b, a ~= a end
for i = 1, 20 do order(i, 7) end
print(order(0 / 0, 1))
print(order(1, 0 / 0))
local function most(a, b) return math.max(a, b), math.min(a, b), math.sqrt(a) end
for i = 1, 20 do most(i + 0.5, 3) end
print(most(-1, 0 / 0))
print(most(0 / 0, 1))
local passes = 0
for _, limit in ipairs({5, 5, 5, 5, 5, 0 / 0, 2.5}) do
  for _ = 1, limit do passes = passes + 1 end
end
print(passes)
