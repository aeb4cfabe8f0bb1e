package maths
