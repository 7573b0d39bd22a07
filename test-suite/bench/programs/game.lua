-- A game loop: inherited methods, global functions, and events sent with varargs under pcall.
local seed
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit + 1
end

local function class(parent)
  local new = {}
  new.__index = new
  return setmetatable(new, parent)
end

function clamp(value, low, high) return math.max(low, math.min(high, value)) end
ARENA = 400

local Events = class()
function Events.new() return setmetatable({listeners = {}, failures = 0}, Events) end

function Events:on(name, listener)
  self.listeners[name] = self.listeners[name] or {}
  table.insert(self.listeners[name], listener)
end

function Events:emit(name, ...)
  for _, listener in ipairs(self.listeners[name]) do
    if not pcall(listener, ...) then self.failures = self.failures + 1 end
  end
end

local Entity = class()
Entity.speed, Entity.strength = 1, 1

function Entity:new(world)
  local entity = {world = world, x = random(ARENA), y = random(ARENA), health = 30, effects = {}}
  return setmetatable(entity, self)
end

function Entity:isAlive() return self.health > 0 end
function Entity:distanceTo(other) return math.abs(self.x - other.x) + math.abs(self.y - other.y) end
function Entity:think() self:move(random(3) - 2, random(3) - 2) end

function Entity:move(dx, dy)
  self.x = clamp(self.x + dx * self.speed, 0, ARENA)
  self.y = clamp(self.y + dy * self.speed, 0, ARENA)
end

function Entity:hurt(amount, attacker)
  self.health = self.health - amount
  self.world.events:emit("hurt", self, amount, attacker)
end

function Entity:update()
  for effect, ticks in pairs(self.effects) do
    if effect == "poison" then self:hurt(1) end
    self.effects[effect] = ticks > 1 and ticks - 1 or nil
  end
  if not self.effects.stun then self:think() end
end

local Hunter = class(Entity)
Hunter.speed, Hunter.strength = 6, 4

function Hunter:attack(target) target:hurt(self.strength, self) end

function Hunter:think()
  if not (self.target and self.target:isAlive()) then self.target = self.world:anyone() end
  local target = self.target
  if self:distanceTo(target) < 15 then return self:attack(target) end
  self:move(clamp(target.x - self.x, -1, 1), clamp(target.y - self.y, -1, 1))
end

local Spider = class(Hunter)

function Spider:attack(target)
  Hunter.attack(self, target)
  target.effects.poison, target.effects.stun = 5, 2
end

local World = class()
local kinds = {Entity, Entity, Hunter, Spider}
function World:anyone() return self.entities[random(#self.entities)] end
function World:spawn() table.insert(self.entities, kinds[random(#kinds)]:new(self)) end

function World:tick()
  for _, entity in ipairs(self.entities) do entity:update() end
  for i = #self.entities, 1, -1 do
    if not self.entities[i]:isAlive() then
      self.events:emit("died", table.remove(self.entities, i))
      self:spawn()
    end
  end
end

local function run()
  seed = 8
  local world = setmetatable({entities = {}, events = Events.new()}, World)
  local damage, deaths, arguments = 0, 0, 0
  world.events:on("hurt", function(_, amount) damage = damage + amount end)
  world.events:on("hurt", function(...) arguments = arguments + select("#", ...) end)
  world.events:on("died", function(entity)
    deaths = deaths + 1
    if entity.effects.poison then error({reason = "poisoned"}) end
  end)
  for _ = 1, 200 do world:spawn() end
  for _ = 1, 2000 do world:tick() end
  return ("%d %d %d %d"):format(damage, deaths, arguments, world.events.failures)
end

if ... then return run end
print(run())
