-- Small short-lived objects with arithmetic metamethods: a ray tracer with shadows and mirrors.
local function class(parent)
  local new = {}
  new.__index = new
  return setmetatable(new, parent)
end

local Vector = class()
local function vector(x, y, z) return setmetatable({x = x, y = y, z = z}, Vector) end
function Vector.__add(a, b) return vector(a.x + b.x, a.y + b.y, a.z + b.z) end
function Vector.__sub(a, b) return vector(a.x - b.x, a.y - b.y, a.z - b.z) end
function Vector.__mul(a, factor) return vector(a.x * factor, a.y * factor, a.z * factor) end
function Vector:dot(other) return self.x * other.x + self.y * other.y + self.z * other.z end
function Vector:unit() return self * (1 / math.sqrt(self:dot(self))) end

local Sphere = class()

function Sphere:distance(origin, direction)
  local toCentre = self.centre - origin
  local along = toCentre:dot(direction)
  local gap = self.radius * self.radius - toCentre:dot(toCentre) + along * along
  if along > 0 and gap > 0 then return along - math.sqrt(gap) end
end

function Sphere:normal(point) return (point - self.centre):unit() end
function Sphere:colourAt() return self.colour end

local Floor = class()

function Floor:distance(origin, direction)
  if direction.y < 0 then return (self.height - origin.y) / direction.y end
end

function Floor:normal() return self.up end

function Floor:colourAt(point)
  return self.tiles[(math.floor(point.x) + math.floor(point.z)) % 2 + 1]
end

local shapes = {
  setmetatable({
    height = -1, up = vector(0, 1, 0), mirror = 0.3, tiles = {vector(1, 1, 1), vector(0.1, 0.1, 0.1)},
  }, Floor),
}
for i = 1, 5 do
  shapes[#shapes + 1] = setmetatable({
    centre = vector(i * 1.5 - 4.5, i % 2 * 0.5, 5 + i % 3), radius = 0.9, mirror = 0.5,
    colour = vector(i / 5, 1 - i / 5, 0.5),
  }, Sphere)
end
local lamp, sky = vector(-4, 8, -2), vector(0.3, 0.5, 0.9)

local function nearestHit(origin, direction)
  local nearest, least = nil, math.huge
  for _, shape in ipairs(shapes) do
    local distance = shape:distance(origin, direction)
    if distance and distance > 1e-6 and distance < least then nearest, least = shape, distance end
  end
  return nearest, least
end

local function trace(origin, direction, bounces)
  local shape, distance = nearestHit(origin, direction)
  if not shape then return sky end
  local point = origin + direction * distance
  local normal, toLamp = shape:normal(point), (lamp - point):unit()
  local light = nearestHit(point, toLamp) and 0 or math.max(0, normal:dot(toLamp))
  local colour = shape:colourAt(point) * (0.1 + light)
  if bounces == 0 then return colour end
  local reflected = direction - normal * (2 * normal:dot(direction))
  return colour + trace(point, reflected, bounces - 1) * shape.mirror
end

local function run()
  local size, eye, sum = 140, vector(0.01, 0.5, 0), vector(0, 0, 0)
  for row = 1, size do
    for column = 1, size do
      sum = sum + trace(eye, vector(column / size - 0.5, 0.4 - row / size, 0.8):unit(), 3)
    end
  end
  return ("%d %d %d"):format(math.floor(sum.x), math.floor(sum.y), math.floor(sum.z))
end

if ... then return run end
print(run())
