-- The seconds of a program's best round with the collector stopped:  lua stopped.lua PROGRAM.lua
collectgarbage("stop")
local run = assert(loadfile(arg[1]))("as a module")
local best = math.huge
for _ = 1, 8 do
  collectgarbage()
  collectgarbage("stop")
  local started = os.clock()
  run()
  best = math.min(best, os.clock() - started)
end
print(best)
