local root, upvalue = {}, nil
local function set(value) upvalue = value end
local function reader() return name end
for i = 1, 300 do
  root[i % 7], root["k" .. i % 5] = {i}, {i}
  set({i})
  setmetatable(root, {__index = {last = i}})
  setfenv(reader, {name = "n" .. i})
  collectgarbage("step")
end
collectgarbage()
print(root[0][1], root.k1[1], upvalue[1], root.last, reader())
