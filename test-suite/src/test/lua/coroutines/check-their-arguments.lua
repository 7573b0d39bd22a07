print(pcall(coroutine.create, print))
print(pcall(coroutine.wrap))
print(pcall(coroutine.resume, {}))
print(pcall(coroutine.status, nil))
