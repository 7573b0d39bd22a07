-- Serves one request again and again:  lua serve.lua REQUEST.lua SPELLS SECONDS
-- Prints the answer, and the milliseconds that a request took in the best spell of so many seconds.
local request, spells, seconds = assert(loadfile(arg[1])), tonumber(arg[2]), tonumber(arg[3])
arg = nil
local answer, best = request(), math.huge
for _ = 1, spells do
  local count, start = 0, os.clock()
  repeat
    request()
    count = count + 1
  until os.clock() - start >= seconds
  best = math.min(best, (os.clock() - start) * 1000 / count)
end
print(answer .. " " .. best)
