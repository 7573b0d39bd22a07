local function range(...)
  local low, high = math.huge, -math.huge
  for _ = 1, 500 do
    local x = math.random(...)
    low, high = math.min(low, x), math.max(high, x)
  end
  return low, high
end
math.randomseed(42)
print(range(6))
print(range(-3, 3))
print(range())
math.randomseed(42)
print(math.random(1000), math.random(1000), math.random())
print(pcall(function() return (math.random(2, 1)) end))
print(pcall(function() return (math.random(1, 2, 3)) end))
