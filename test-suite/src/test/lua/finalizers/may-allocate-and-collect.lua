local count = 0
local function make()
  getmetatable(newproxy(true)).__gc = function()
    count = count + 1
    for i = 1, 50 do local _ = {tostring(i)} end
    collectgarbage()
    if count < 3 then make() end
  end
end
make()
for _ = 1, 4 do collectgarbage() end
print(count)
