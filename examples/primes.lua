-- Prints the primes up to a limit:  jlua examples/primes.lua 50
local limit = tonumber(... or 30)
local composite = {}
for n = 2, limit do
  if not composite[n] then
    print(n)
    for multiple = n * n, limit, n do composite[multiple] = true end
  end
end
