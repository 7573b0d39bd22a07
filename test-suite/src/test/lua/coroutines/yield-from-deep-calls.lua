local function walk(depth)
  if depth == 0 then return coroutine.yield("bottom") end
  return walk(depth - 1) + 1
end
local resume = coroutine.wrap(walk)
print(resume(1000), resume(0.5))
