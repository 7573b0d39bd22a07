local function show(...)
  local first, last, step = ...
  for i = first, last, step do io.write(i, " ") end
  print("|")
end
show(1, 3, 1) show(3, 1, -1) show(1, 0, 1) show(0, 1, -1) show(0, 1, 0.25) show(1, 2.5, 1) show(0.5, 3, 1)
show("1", "3", "2")
