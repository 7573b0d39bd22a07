-- Work under a hook that counts lines, as a coverage tool does.
local function collatz(n)
  local steps = 0
  while n > 1 do
    n = n % 2 == 0 and n / 2 or 3 * n + 1
    steps = steps + 1
  end
  return steps
end

local function run()
  local hits, total = {}, 0
  debug.sethook(function(_, line) hits[line] = (hits[line] or 0) + 1 end, "l")
  for i = 1, 1e4 do total = total + collatz(i) end
  debug.sethook()
  return total .. " " .. hits[5]
end

if ... then return run end
print(run())
