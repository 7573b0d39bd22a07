-- The percentage of a warm round that jlua spends in the collector:  jlua share.lua PROGRAM.lua
local gc = require "jlua.gc"
local run = assert(loadfile(arg[1]))("as a module")
local WARM_UP, ROUNDS = 3, 5

for _ = 1, WARM_UP do run() end
local before, started = gc.stats().pauses.total, os.clock()
for _ = 1, ROUNDS do run() end
local seconds = os.clock() - started
print((gc.stats().pauses.total - before) / 1e6 / seconds * 100)
