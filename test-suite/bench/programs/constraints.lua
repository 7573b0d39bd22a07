-- A finite-domain constraint solver: propagation to a fixed point, and search with an undo trail.
local function class(parent)
  local new = {}
  new.__index = new
  return setmetatable(new, parent)
end

local Variable = class()

function Variable.new(solver, low, high)
  local allowed = {}
  for value = low, high do allowed[value] = true end
  return setmetatable({
    solver = solver, allowed = allowed, low = low, high = high, size = high - low + 1, watchers = {},
  }, Variable)
end

function Variable:isFixed() return self.size == 1 end
function Variable:min() return self.low end
function Variable:max() return self.high end
function Variable:allows(value) return self.allowed[value] == true end
function Variable:watch(constraint) table.insert(self.watchers, constraint) end

function Variable:remove(value)
  if not self:allows(value) then return true end
  if self:isFixed() then return false end
  local low, high = self.low, self.high
  self.solver:onUndo(function()
    self.allowed[value], self.size, self.low, self.high = true, self.size + 1, low, high
  end)
  self.allowed[value], self.size = false, self.size - 1
  while not self:allows(self.low) do self.low = self.low + 1 end
  while not self:allows(self.high) do self.high = self.high - 1 end
  for _, constraint in ipairs(self.watchers) do constraint:wake(self) end
  return true
end

function Variable:restrict(low, high)
  while self:min() < low do
    if not self:remove(self:min()) then return false end
  end
  while self:max() > high do
    if not self:remove(self:max()) then return false end
  end
  return true
end

local Constraint = class()

function Constraint:post(solver, variables, fields)
  fields.solver, fields.variables, fields.queued = solver, variables, false
  local constraint = setmetatable(fields, self)
  for _, variable in ipairs(variables) do variable:watch(constraint) end
  solver:enqueue(constraint)
end

function Constraint:caresAbout() return true end

function Constraint:wake(variable)
  if not self.queued and self:caresAbout(variable) then self.solver:enqueue(self) end
end

-- The values, each shifted by its position times the slope, all differ.
local Distinct = class(Constraint)
function Distinct:caresAbout(variable) return variable:isFixed() end

function Distinct:propagate()
  for i, fixed in ipairs(self.variables) do
    if fixed:isFixed() then
      for j, other in ipairs(self.variables) do
        if i ~= j and not other:remove(fixed:min() + (i - j) * self.slope) then return false end
      end
    end
  end
  return true
end

local Sum = class(Constraint)

function Sum:bound(side)
  local total = 0
  for _, variable in ipairs(self.variables) do total = total + side(variable) end
  return total
end

function Sum:propagate()
  local spare, excess = self.total - self:bound(Variable.min), self:bound(Variable.max) - self.total
  for _, variable in ipairs(self.variables) do
    if not variable:restrict(variable:max() - excess, variable:min() + spare) then return false end
  end
  return true
end

local Less = class(Constraint)

function Less:propagate()
  local small, big = self.variables[1], self.variables[2]
  return small:restrict(small:min(), big:max() - 1) and big:restrict(small:min() + 1, big:max())
end

local Solver = class()
function Solver.new() return setmetatable({variables = {}, agenda = {}, trail = {}, nodes = 0}, Solver) end
function Solver:onUndo(action) self.trail[#self.trail + 1] = action end

function Solver:addVariables(count, low, high)
  for i = 1, count do self.variables[i] = Variable.new(self, low, high) end
  return self.variables
end

function Solver:enqueue(constraint)
  constraint.queued = true
  table.insert(self.agenda, constraint)
end

function Solver:settle(consistent)
  while #self.agenda > 0 do
    local constraint = table.remove(self.agenda)
    constraint.queued = false
    consistent = consistent and constraint:propagate()
  end
  return consistent
end

function Solver:undoTo(mark)
  while #self.trail > mark do table.remove(self.trail)() end
end

function Solver:tightest()
  local best
  for _, variable in ipairs(self.variables) do
    if not variable:isFixed() and (not best or variable.size < best.size) then best = variable end
  end
  return best
end

function Solver:countSolutions(wanted)
  local variable, found = self:tightest(), 0
  if not variable then return 1 end
  for value = variable:min(), variable:max() do
    if found < wanted and variable:allows(value) then
      local mark = #self.trail
      self.nodes = self.nodes + 1
      if self:settle(variable:restrict(value, value)) then
        found = found + self:countSolutions(wanted - found)
      end
      self:undoTo(mark)
    end
  end
  return found
end

local function queens(size)
  local solver = Solver.new()
  local rows = solver:addVariables(size, 1, size)
  for slope = -1, 1 do Distinct:post(solver, rows, {slope = slope}) end
  return solver
end

local function magicSquare(size)
  local solver = Solver.new()
  local cells = solver:addVariables(size * size, 1, size * size)
  local function line(first, stride)
    local members = {}
    for i = 1, size do members[i] = cells[first + (i - 1) * stride] end
    Sum:post(solver, members, {total = math.floor(size * (size * size + 1) / 2)})
  end
  for i = 1, size do
    line((i - 1) * size + 1, 1)
    line(i, size)
  end
  line(1, size + 1)
  line(size, size - 1)
  Distinct:post(solver, cells, {slope = 0})
  Less:post(solver, {cells[1], cells[size]}, {})
  return solver
end

local function run()
  local results = {}
  for i, solver in ipairs({queens(9), magicSquare(4)}) do
    assert(solver:settle(true))
    results[i] = ("%d/%d"):format(solver:countSolutions(70), solver.nodes)
  end
  return table.concat(results, " ")
end

if ... then return run end
print(run())
