local function list()
  for i = 1, 20 do
    local name, value = debug.getlocal(2, i)
    if not name or name == "(*temporary)" then break end
    io.write(name, "=", tostring(value), " ")
  end
  print()
end
local function sample(a, b)
  do local gone = 0 end
  for i = 5, 6 do local inner = i * 2 list() end
  list()
end
sample(1)
print(pcall(debug.getlocal, 50, 1))
