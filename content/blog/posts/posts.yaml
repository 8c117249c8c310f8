# What every post in this folder has.
layout: post
tags: posts
permalink: "/blog/{{ page.fileSlug }}/"
