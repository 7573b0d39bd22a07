-- Plain recursive calls, with tail calls and several results.
local function fibonacci(n)
  if n < 2 then return n end
  return fibonacci(n - 1) + fibonacci(n - 2)
end

local function takeuchi(x, y, z)
  if y >= x then return z end
  return takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y))
end

local function bezout(a, b)
  if b == 0 then return a, 1, 0 end
  local remainder = a % b
  local divisor, x, y = bezout(b, remainder)
  return divisor, y, x - (a - remainder) / b * y
end

local function run()
  local divisors = 0
  for i = 1, 200000 do divisors = divisors + bezout(i * 7919, 360360) end
  return ("%d %d %d"):format(fibonacci(32), takeuchi(24, 16, 8), divisors)
end

if ... then return run end
print(run())
