package org.corrcal;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.corrcal.core.Fault;

/** Objects that the caller knows by number, so that it holds no Java reference and frees them when it chooses. */
final class Handles {
  private static final Map<Integer, Object> OPEN = new ConcurrentHashMap<>();
  private static final AtomicInteger LAST = new AtomicInteger();

  private Handles() {}

  static int add(Object value) {
    int handle = LAST.incrementAndGet();
    OPEN.put(handle, value);
    return handle;
  }

  static <T> T get(int handle, Class<T> type) {
    Object value = OPEN.get(handle);
    Fault.require(type.isInstance(value), "The handle is closed or of another kind.");
    return type.cast(value);
  }

  static Analysis analysis(int handle) {
    return get(handle, Analysis.class);
  }

  /** The object, or null if the handle was not open. */
  static Object remove(int handle) {
    return OPEN.remove(handle);
  }

  static int count() {
    return OPEN.size();
  }
}
