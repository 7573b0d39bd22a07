-- Floating point in local variables, with no tables and no calls.
local function run()
  local size, inside, steps = 440, 0, 0
  for row = 0, size - 1 do
    local imaginary = 2.4 * row / size - 1.2
    for column = 0, size - 1 do
      local real = 2.8 * column / size - 2.1
      local x, y, step = 0.0, 0.0, 0
      while step < 150 and x * x + y * y <= 4 do
        x, y = x * x - y * y + real, 2 * x * y + imaginary
        step = step + 1
      end
      if step == 150 then inside = inside + 1 end
      steps = steps + step
    end
  end
  return ("%d %d"):format(inside, steps)
end

if ... then return run end
print(run())
