local resume = coroutine.wrap(function(...) return select("#", coroutine.yield(...)) end)
print(select("#", resume(unpack({}, 1, 3000))), resume(unpack({}, 1, 4000)))
