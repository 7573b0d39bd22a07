-- Nested arrays of floating point: a product, then Gaussian elimination.
local seed
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit + 1
end

local function makeMatrix(size)
  local matrix = {}
  for i = 1, size do
    local row = {}
    for j = 1, size do row[j] = random(200) / 100 - 1 end
    matrix[i] = row
  end
  return matrix
end

local function multiply(a, b)
  local product = {}
  for i = 1, #a do
    local row, left = {}, a[i]
    for j = 1, #b[1] do
      local sum = 0
      for k = 1, #b do sum = sum + left[k] * b[k][j] end
      row[j] = sum
    end
    product[i] = row
  end
  return product
end

local function logDeterminant(matrix)
  local size, total = #matrix, 0
  for column = 1, size do
    local best = column
    for i = column + 1, size do
      if math.abs(matrix[i][column]) > math.abs(matrix[best][column]) then best = i end
    end
    matrix[column], matrix[best] = matrix[best], matrix[column]
    local pivot = matrix[column]
    total = total + math.log(math.abs(pivot[column]))
    for i = column + 1, size do
      local row = matrix[i]
      local factor = row[column] / pivot[column]
      for j = column, size do row[j] = row[j] - factor * pivot[j] end
    end
  end
  return total
end

local function run()
  seed = 1
  local product = multiply(makeMatrix(240), makeMatrix(240))
  return ("%d"):format(math.floor(logDeterminant(product) * 1000))
end

if ... then return run end
print(run())
