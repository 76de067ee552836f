#define BOOST_TEST_MODULE sard
#include <boost/test/included/unit_test.hpp>
