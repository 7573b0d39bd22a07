-- Runs a benchmark program several times in one process:  lua rounds.lua PROGRAM.lua ROUNDS
-- Each round's result is flushed at once, so that whoever reads the output can time the rounds.
local run = assert(loadfile(arg[1]))("as a module")
print("ready")
io.stdout:flush()
for _ = 1, tonumber(arg[2]) do
  print(run())
  io.stdout:flush()
end
