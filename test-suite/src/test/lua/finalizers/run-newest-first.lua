local held = {}
local function fill()
  for i = 1, 4 do
    held[i] = newproxy(true)
    getmetatable(held[i]).__gc = function() print(i) end
  end
end
fill()
held = nil
collectgarbage()
print("collected")
