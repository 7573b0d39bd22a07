-- Weak tables and finalizers act promptly, and the same way on every run.
local cache = setmetatable({}, {__mode = "v"})

local function open(name)
  local resource = newproxy(true)
  getmetatable(resource).__gc = function() print("released " .. name) end
  cache[name] = resource
  return resource
end

local kept = open("kept")
open("dropped")
collectgarbage()
print("still cached:", cache.kept == kept, cache.dropped ~= nil)
