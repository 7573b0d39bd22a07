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

-- This part runs long enough to be compiled, and does what real programs do most.
local function describe(value, ...)
  if type(value) == "table" and getmetatable(value) ~= Counter and not rawget(value, 2) then
    return describe(assert(value[1]), select("#", ...))
  end
  local text = tostring(value)
  local first, last = text:find("%d+")
  return text:sub(first, last):byte() + text:len(), text:match("^(%a*)(.-)$")
end
local bit = require("bit")
for index = 1, 20000 do
  local item = setmetatable({"item" .. index, size = bit.band(index, 7)}, {})
  counter:add(math.floor(index % 3) + describe(item))
  table.insert(words, table.concat({describe(index)}, " "))
  for key, value in pairs(item) do item[key] = value end
  for _, word in ipairs(item) do item.name = ("%s=%d"):format(word:gsub("%a", string.upper)) end
  pcall(function() words[index % 9 + 1] = table.remove(words) end)
end
table.sort(words)
print(tonumber("0.12345678901234567890"), require("lfs").attributes(".", "mode"), os.execute("exit"))

print(coroutine.wrap(function(value) coroutine.yield(value) end)(counter.count))
print(pcall(function() return counter.missing.field end))
print(xpcall(error, debug.traceback), pcall(require, "absent"))
print(loadstring(string.dump(loadstring("return 1")))())
io.write(("%d %s %.2f\n"):format(os.time(), os.getenv("HOME") or "", os.clock()))
local file = assert(io.open(arg[0]))
print(file:read("*l"), #file:read("*a"), file:close(), io.read())
collectgarbage()
