-- Serves one request again and again for some seconds:  lua serve.lua REQUEST.lua SECONDS
-- Prints the answer, and the milliseconds that a request took.
local request, seconds = assert(loadfile(arg[1])), tonumber(arg[2])
arg = nil
local answer, count, start = request(), 0, os.clock()
repeat
  request()
  count = count + 1
until os.clock() - start >= seconds
print(answer .. " " .. (os.clock() - start) * 1000 / count)
