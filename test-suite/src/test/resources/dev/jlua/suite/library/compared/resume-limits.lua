-- How many values go through a resume, in each direction.
local show = require "show"
local function values(count)
  local function grow(left, ...) if left == 0 then return ... end return grow(left - 1, 0, ...) end
  return grow(count - 7990, unpack({}, 1, 7990))
end
local function outcome(ok, first, ...) return ok, first, select("#", ...) end
local function started()
  local routine = coroutine.create(function() coroutine.yield() end)
  coroutine.resume(routine)
  return routine
end

for count = 7996, 8003 do
  local function give() coroutine.yield(values(count)) end
  local function finish() return values(count) end
  show(count, outcome(pcall(coroutine.resume, coroutine.create(function() end), values(count))))
  show(outcome(pcall(coroutine.resume, started(), values(count))))
  show(outcome(pcall(coroutine.wrap(function() end), values(count))))
  show(outcome(pcall(coroutine.resume, coroutine.create(give))))
  show(outcome(pcall(coroutine.resume, coroutine.create(finish))))
  show(outcome(pcall(coroutine.wrap(give))))
end
