-- Moses groups, sorts and sums records, and inspect prints the results.
local job, M, inspect = require("job"), require("moses"), require("inspect")
local bytes, total = 0, 0
for _ = 1, 50 do
  local orders = job.orders(300)
  local items = M.reduce(M.pluck(orders, "items"), M.append, {})
  local dear = M.select(items, function(item) return item.price > 300 end)
  total = total + M.sum(M.pluck(dear, "count")) + #M.unique(M.pluck(items, "name"))
  local byCity = M.groupBy(M.clone(orders), function(order) return order.customer.city end)
  bytes = bytes + #inspect(byCity) + #inspect(M.sortBy(M.pluck(items, "price")))
end
print(bytes, total)
