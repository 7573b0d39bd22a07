local tables = {setmetatable({}, {__mode = "k"}), setmetatable({}, {__mode = "k"})}
local function chain(length)
  local first = {}
  local key = first
  for i = 1, length do
    local value = {}
    tables[i % 2 + 1][key] = {value}
    key = value
  end
  return first
end

local function length(key)
  local links = 0
  while tables[(links + 1) % 2 + 1][key] do
    links = links + 1
    key = tables[links % 2 + 1][key][1]
  end
  return links
end

local first = chain(300)
collectgarbage()
print(length(first))
first = nil
collectgarbage()
print(next(tables[1]), next(tables[2]))
