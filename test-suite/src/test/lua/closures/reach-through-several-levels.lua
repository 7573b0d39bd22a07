local function outer(a)
  return function(b)
    return function(c) a = a + 1 return a, b, c end
  end
end
local middle = outer(0)
print(middle("x")(1))
print(middle("y")(2))
