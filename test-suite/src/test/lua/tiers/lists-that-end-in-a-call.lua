local function give(n) return unpack({7, 8, 9}, 1, n) end
local function make(n) return {1, give(n)}, {nil, 2, nil, give(n)}, {1, 2, 3, 4, 5, 6, 7, give(n)} end
for _ = 1, 10 do make(1) end
for n = 0, 3 do
  for _, list in ipairs({make(n)}) do
    io.write(#list, ":")
    list[#list + 2], list.name, list[5] = true, true, true
    for key in pairs(list) do io.write(" ", key) end
    print("", #list)
  end
end
