-- What a logger asks about its caller.
local function where()
  local info = debug.getinfo(2, "Sl")
  return info.currentline + info.linedefined + #debug.getinfo(1, "n").name
end

local function run()
  local total = 0
  for _ = 1, 2e5 do total = total + where() + debug.getinfo(1).nups end
  return total
end

if ... then return run end
print(run())
