-- The milliseconds of a full cycle over a live tree, best of five or more:  lua cycle.lua OBJECTS
local count = tonumber(arg[1])
local live = dofile("tree.lua")(count)
local best = math.huge
for _ = 1, math.max(5, 5e6 / count) do
  local started = os.clock()
  collectgarbage()
  best = math.min(best, os.clock() - started)
end
assert(live)
print(best * 1000)
