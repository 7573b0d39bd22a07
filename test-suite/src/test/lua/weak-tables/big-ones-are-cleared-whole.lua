local weak, kept = setmetatable({}, {__mode = "v"}), {}
local function fill()
  for i = 1, 1500 do
    weak[i], weak[-i] = {}, {}
    if i % 100 == 0 then kept[i] = weak[i] end
  end
end
fill()
collectgarbage()
local count = 0
for _ in pairs(weak) do count = count + 1 end
print(count, weak[100] == kept[100], weak[101])
