-- Longest stall while the live heap only grows:  lua growth.lua new-tables|new-strings OBJECTS
-- It reads the clock as pause.lua does. No table here grows, since that is the program's own stall.
local makers = {
  ["new-tables"] = function(number) return {number} end,
  ["new-strings"] = function(number) return "string number " .. number end,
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
