local function work(t, s)
  local n = math.floor(#s / 2) + string.byte(s, 1) + #s:sub(2) + select("#", t)
  for _, v in ipairs(t) do n = n + v end
  for _, v in pairs(t) do n = n + v end
  table.insert(t, 1)
  return assert(type(t) == "table" and n)
end
local function show()
  local n
  for _ = 1, 10 do n = work({1, 2}, "abc") end
  print(n)
end
show()
math.floor = math.ceil
show()
string.byte = string.len
show()
string.sub = string.rep
show()
ipairs = function(t) return next, {100} end
show()
pairs = function() return function() end end
show()
assert = type
show()
