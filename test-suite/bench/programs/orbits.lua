-- Records and floating point: bodies that pull on one another.
local sqrt = math.sqrt

local function makeSystem(count)
  local bodies = {{x = 0, y = 0, z = 0, vx = 0, vy = 0, vz = 0, mass = 1000}}
  for i = 2, count do
    local radius, side = i * 10, i % 2 * 2 - 1
    bodies[i] = {
      x = radius * side, y = 0, z = i / 10,
      vx = 0, vy = side * sqrt(1000 / radius), vz = 0,
      mass = 0.01 * i,
    }
  end
  return bodies
end

local function advance(bodies, step)
  for i = 1, #bodies do
    local a = bodies[i]
    for j = i + 1, #bodies do
      local b = bodies[j]
      local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
      local squared = dx * dx + dy * dy + dz * dz
      local pull = step / (squared * sqrt(squared))
      a.vx, a.vy, a.vz = a.vx - dx * b.mass * pull, a.vy - dy * b.mass * pull, a.vz - dz * b.mass * pull
      b.vx, b.vy, b.vz = b.vx + dx * a.mass * pull, b.vy + dy * a.mass * pull, b.vz + dz * a.mass * pull
    end
  end
  for _, body in ipairs(bodies) do
    body.x = body.x + body.vx * step
    body.y = body.y + body.vy * step
    body.z = body.z + body.vz * step
  end
end

local function run()
  local bodies = makeSystem(8)
  for _ = 1, 40000 do advance(bodies, 0.01) end
  return ("%d %d"):format(math.floor(bodies[2].x * 1000), math.floor(bodies[8].y * 1000))
end

if ... then return run end
print(run())
