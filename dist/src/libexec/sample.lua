-- The launchers run this once to learn which classes a typical script loads.
local Counter = {}
Counter.__index = Counter

function Counter.new(...)
  return setmetatable({count = select("#", ...)}, Counter)
end

function Counter:add(amount)
  self.count = self.count + amount
end

local counter, words = Counter.new(1, 2), {}
for word in ([[a few short words]]):gmatch("%a+") do
  table.insert(words, (word:gsub("^.", string.upper)))
end
table.sort(words, function(left, right) return left > right end)
for index, word in ipairs(words) do counter:add(index * #word) end
for key, value in pairs(counter) do print(key, value / 7, tonumber("1e2")) end
for index = 1, 300000 do
  counter:add(math.floor(index % 3))
  if index % 10 == 0 then words[index % 100] = {"item" .. index} end
end

print(coroutine.wrap(function(value) coroutine.yield(value) end)(counter.count))
print(pcall(function() return counter.missing.field end))
print(xpcall(error, debug.traceback), pcall(require, "absent"))
print(loadstring(string.dump(loadstring("return 1")))())
io.write(("%d %s %.2f\n"):format(os.time(), os.getenv("HOME") or "", os.clock()))
local file = assert(io.open(arg[0]))
print(file:read("*l"), #file:read("*a"), file:close(), io.read())
collectgarbage()
