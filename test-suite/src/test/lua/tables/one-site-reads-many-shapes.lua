local function get(t) return t.x end
local shapes = {{x = 1}, {y = 0, x = 2}, {a = 0, b = 0, c = 0, d = 0, x = 3}, {}, {y = 5}, {1, 2, x = false}}
for _ = 1, 2 do
  for _, shape in ipairs(shapes) do io.write(tostring(get(shape)), " ") end
  shapes[1].x = nil
  for i = 1, 20 do shapes[2]["k" .. i] = i end
end
print()
