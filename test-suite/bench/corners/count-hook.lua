-- Work under a hook that is called every 10,000 instructions.
local function collatz(n)
  local steps = 0
  while n > 1 do
    n = n % 2 == 0 and n / 2 or 3 * n + 1
    steps = steps + 1
  end
  return steps
end

local function run()
  local calls, total = 0, 0
  debug.sethook(function() calls = calls + 1 end, "", 10000)
  for i = 1, 4e4 do total = total + collatz(i) end
  debug.sethook()
  return total .. " " .. calls
end

if ... then return run end
print(run())
