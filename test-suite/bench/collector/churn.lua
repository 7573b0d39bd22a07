-- Makes short-lived garbage beside a million old objects. Prints the milliseconds of the run and of
-- the collector, its P99 and P99.99 pause, and the peak in MB. For jlua only.
local gc = require "jlua.gc"
local live, recent = dofile("tree.lua")(1e6), {}

local function churn(tables)
  for slice = 1, tables / 100 do
    for i = 1, 100 do recent[i] = {slice, i} end
  end
end

churn(5e6)
local before, started = gc.stats(), os.clock()
churn(2e7)
local seconds, after = os.clock() - started, gc.stats()
assert(live)
print(seconds * 1000, (after.pauses.total - before.pauses.total) / 1000,
  after.pauses.p99 / 1000, after.pauses.p9999 / 1000, after.peak_bytes / 2 ^ 20)
