local squares = setmetatable({hidden = true}, {__pairs = function(self, extra)
  return function(limit, i) if i < limit then return i + 1, (i + 1) ^ 2 > 3 end end, 3, 0, nil
end})
for key, value in pairs(squares) do print(key, value) end
print(select("#", pairs(squares)), next(squares))
print(select("#", pairs(setmetatable({}, {__pairs = function() end}))))
print(pairs(setmetatable({}, {__pairs = function(...) return select("#", ...) end}), "extra") == 1)

for key, value in pairs(setmetatable({"plain"}, {})) do print(key, value) end
getmetatable("").__pairs = function(text) return text:gmatch(".") end
for letter in pairs("ab") do print(letter) end
print((pcall(pairs)))
