local function nest(depth)
  if depth == 0 then return coroutine.yield() end
  return (select(2, pcall(nest, depth - 1)))
end
local threads = {}
for i = 1, 30 do
  threads[i] = coroutine.wrap(nest)
  threads[i](40)
end
local sum = 0
for i = 1, 30 do sum = sum + threads[i](i) end
print(sum)
