-- Allocation: short-lived trees, and a persistent search tree that copies a path for each insertion.
local seed
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit + 1
end

local function grow(depth)
  if depth == 0 then return {} end
  return {grow(depth - 1), grow(depth - 1)}
end

local function count(tree)
  if not tree[1] then return 1 end
  return 1 + count(tree[1]) + count(tree[2])
end

local function insert(node, key)
  if not node then return {key = key} end
  if key < node.key then return {key = node.key, left = insert(node.left, key), right = node.right} end
  if key > node.key then return {key = node.key, left = node.left, right = insert(node.right, key)} end
  return node
end

local function height(node)
  return node and 1 + math.max(height(node.left), height(node.right)) or 0
end

local function run()
  seed = 2
  local kept, nodes, root = grow(14), 0, nil
  for depth = 4, 12, 4 do
    for _ = 1, 2 ^ (17 - depth) do nodes = nodes + count(grow(depth)) end
  end
  for _ = 1, 20000 do root = insert(root, random(1000000)) end
  return ("%d %d %d"):format(count(kept), nodes, height(root))
end

if ... then return run end
print(run())
