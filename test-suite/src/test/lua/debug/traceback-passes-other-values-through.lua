local object = {}
print(debug.traceback(object) == object, debug.traceback(nil))
coroutine.wrap(function() print(debug.traceback(12, 0)) print(debug.traceback("far", 9)) end)()
