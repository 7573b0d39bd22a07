-- Longest stall while the live heap only grows:  lua growth.lua new-tables|new-strings|new-entries OBJECTS
-- It reads the clock as pause.lua does. Only new-entries has a table that grows.
local map = {}
local makers = {
  ["new-tables"] = function(number) return {number} end,
  ["new-strings"] = function(number) return "string number " .. number end,
  ["new-entries"] = function(number)
    for part = 1, 3 do map[number + part / 4] = number end
  end,
}
local make, count = assert(makers[arg[1]]), tonumber(arg[2])

local SLICES, WARM_UP = math.floor(count / 5), 20000
local clock, longest, live = os.clock, 0, nil
for slice = 1 - WARM_UP, SLICES do
  local started, first = clock(), slice * 5
  live = {live, make(first), make(first + 1), make(first + 2), (make(first + 3))}
  if slice > 0 then longest = math.max(longest, clock() - started) end
end
print(("%s max_ms=%.3f"):format(arg[1], longest * 1000))
