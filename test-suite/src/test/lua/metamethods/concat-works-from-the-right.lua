local v = setmetatable({}, {__concat = function(a, b)
  return "(" .. (type(a) == "table" and "v" or a) .. "+" .. (type(b) == "table" and "v" or b) .. ")"
end})
print("a" .. "b" .. v .. "c" .. "d", v .. v .. v, 1 .. v)
print(setmetatable({}, {__concat = function(_, b) return type(b) end}) .. 1)
