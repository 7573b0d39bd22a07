local queue, first, last, sum = {}, 1, 0, 0
for i = 1, 2000 do
  last = last + 1
  queue[last] = i
  if last - first > 20 then sum, queue[first], first = sum + queue[first], nil, first + 1 end
end
print(sum, first, last, queue[first], queue[first - 1])
