for _, size in ipairs({31, 32, 40, 41, 1000}) do
  local a, b = ("x"):rep(size), ("x"):rep(size - 1) .. "x"
  print(a == b, a ~= b, rawequal(a, b), ({[a] = size})[b], a == ("x"):rep(size - 1) .. "y")
end
