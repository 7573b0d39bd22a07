-- Functional style: iterator pipelines, composition, partial application and shared upvalues.
local function range(last)
  local current = 0
  return function()
    if current < last then
      current = current + 1
      return current
    end
  end
end

local function map(source, transform)
  return function()
    local value = source()
    return value and transform(value)
  end
end

local function filter(source, accept)
  return function()
    for value in source do
      if accept(value) then return value end
    end
  end
end

local function fold(source, combine, total)
  for value in source do total = combine(total, value) end
  return total
end

local function compose(outer, inner)
  return function(...) return outer(inner(...)) end
end

local function bind(action, first)
  return function(...) return action(first, ...) end
end

local function add(a, b) return a + b end
local function multiply(a, b) return a * b end

local function makeAccount(balance)
  return function(amount) balance = balance + amount end, function() return balance end
end

local function run()
  local total = 0
  for pass = 1, 1000 do
    local numbers = map(range(1000), compose(bind(add, pass), bind(multiply, 3)))
    local chosen = filter(numbers, function(value) return value % 7 < 4 end)
    total = (total + fold(chosen, add, 0)) % 1000003
  end
  for i = 1, 600000 do
    local deposit, balance = makeAccount(i)
    deposit(total)
    deposit(5)
    total = balance() % 1000003
  end
  return ("%d"):format(total)
end

if ... then return run end
print(run())
