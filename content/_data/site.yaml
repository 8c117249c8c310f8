title: Slinkit
description: A folder of templates, served as a site that swaps only what changes.
language: en
menu:
  - { title: Work, url: /work/ }
  - { title: Blog, url: /blog/ }
  - { title: About, url: /about/ }
  - { title: Contact, url: /contact/ }
